"""What the text output, the JSON and a report say."""
