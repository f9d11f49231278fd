"""What the models that have size classes share: gears, rules, samples and their fit."""
