/**
 * RSVP-TE messages to and from bytes; start at {@link io.espalier.rsvp.codec.RsvpCodec}. A message is its header and
 * its objects in order: which objects it must hold, and what they mean, is left to the protocol. The codec needs
 * nothing but the JDK.
 */
package io.espalier.rsvp.codec;
