/**
 * The RSVP objects, as immutable values under {@link io.espalier.rsvp.codec.object.RsvpObject}. Each draws the layout
 * of its contents with widths in bits; a 32-bit field is an {@code int} that holds those bits, so it may be negative.
 * Reserved bits are ignored when read and written as zero. It uses the route and wire packages.
 */
package io.espalier.rsvp.codec.object;
