"""Estimation of models from pairs and labels."""
