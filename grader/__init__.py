"""Runs a student's file safely and judges what comes back."""
