"""Where Bezier curves of any degree meet one another and themselves: Lasser II to IV."""
