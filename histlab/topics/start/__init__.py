"""The Start page: seven screens that lead a beginner to equalization."""
