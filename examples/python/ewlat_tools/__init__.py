"""What the scripts plot, asymmetry and paper share."""
