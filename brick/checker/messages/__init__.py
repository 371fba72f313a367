"""From failed constraints to diagnostics. Imported only when something is wrong."""
