import signal

# Tests that run in the background ignore SIGINT, and so would what they start. A handler is not inherited.
signal.signal(signal.SIGINT, signal.default_int_handler)
