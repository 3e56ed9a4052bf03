"""Matrix games, from arrays, spreadsheets and Gambit's files."""
