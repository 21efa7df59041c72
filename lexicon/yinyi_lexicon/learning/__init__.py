"""What learning rounds read and keep."""
