"""New fires: smoke reports, the calls they call for, size-ups and border fires."""
