"""Radios, through gr-soapy, gr-osmosdr or rtl_tcp."""
