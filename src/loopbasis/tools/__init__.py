"""What users do with an input or a result, beyond solving."""
