/**
 * The subobjects that explicit and recorded routes are lists of, and the values that they share with whole objects.
 * It uses the wire package and the address types.
 */
package io.espalier.rsvp.codec.route;
