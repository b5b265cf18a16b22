"""What an input means. These rules hold for every container, and stop where the answer is in doubt."""
