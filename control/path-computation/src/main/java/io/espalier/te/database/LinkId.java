package io.espalier.te.database;

/**
 * Tells one direction of a link from all others, in every version of a database.
 *
 * @param name tells parallel links apart
 */
public record LinkId(String from, String to, String name) {}
