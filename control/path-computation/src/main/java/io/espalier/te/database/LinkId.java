package io.espalier.te.database;

/**
 * Tells one direction of a link from all others, in every version of a database.
 *
 * @param name that of the cable or LAN, which all of its directions share
 */
public record LinkId(String from, String to, String name) {}
