"""Characters, and the splitter of raw English text, whose twins are runtime/csrc/text_*.c."""
