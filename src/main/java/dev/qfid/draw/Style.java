package dev.qfid.draw;

/** How to draw: characters to a line, the levels of blocks to open, and the most lines of circuit to give. */
public record Style(int width, Alphabet alphabet, int levels, int mostLines) {}
