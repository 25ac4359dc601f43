"""Characters, and the splitter of raw English text, whose twins in C are in csrc/."""
