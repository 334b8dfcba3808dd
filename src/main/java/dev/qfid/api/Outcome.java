package dev.qfid.api;

/** What a finished run comes to. */
public sealed interface Outcome permits Estimate, ShadowSummary, Crosscheck, Reproduction {}
