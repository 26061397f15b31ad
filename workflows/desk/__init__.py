"""The coordinator's desk: the board, the digest, the duty and what can be taken away."""
