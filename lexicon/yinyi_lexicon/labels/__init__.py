"""What people said of pairs."""
