"""The many fits that answer a reviewer: scenarios, diagnostics and the bridge from last time."""
