# Completion for modemkit. It needs the package python3-argcomplete.
if command -v register-python-argcomplete >/dev/null; then
    eval "$(register-python-argcomplete modemkit)"
fi
