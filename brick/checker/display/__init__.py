"""From types to the text that users read. Imported only when a type is shown."""
