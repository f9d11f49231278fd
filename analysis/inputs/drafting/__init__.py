"""Works out what a user's own tables hold, and drafts the settings that read them."""
