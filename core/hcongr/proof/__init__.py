"""Building proof terms. Nothing here is trusted: the kernel checks what comes out."""
