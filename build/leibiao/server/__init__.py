"""The HTTP server (extra `serve`): thin routes over the library, and the only code that speaks HTTP."""
