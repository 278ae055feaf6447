package io.espalier.rsvp.engine.status;

import io.espalier.address.IpAddress;

/**
 * An RSVP error.
 *
 * @param text its meaning in words
 * @param reporter the router that found it
 */
public record Failure(int code, int value, String text, IpAddress reporter) {}
