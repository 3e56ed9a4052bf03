"""From digits to exact numbers and closed forms, confirmed exactly."""
