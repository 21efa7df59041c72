"""The public functions, which `yinyi` exports."""
