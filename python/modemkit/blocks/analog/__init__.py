"""AM, narrow FM, single sideband and CW, made of GNU Radio's own blocks."""
