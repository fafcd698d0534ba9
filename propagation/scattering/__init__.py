"""What one drop does to a wave."""
