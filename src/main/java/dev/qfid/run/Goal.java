package dev.qfid.run;

/** What a kept run is for, by the name of the command that starts it. */
public enum Goal {
    ESTIMATE,
    SHADOW,
    CROSSCHECK,
    PAPER
}
