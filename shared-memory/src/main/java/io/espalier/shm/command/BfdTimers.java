package io.espalier.shm.command;

/**
 * What this end of a BFD session asks for. Each direction runs at the slower of what its two ends ask.
 *
 * @param multiplier how many of this end's packets the peer may miss in a row
 */
public record BfdTimers(int transmitUs, int receiveUs, int multiplier) {}
