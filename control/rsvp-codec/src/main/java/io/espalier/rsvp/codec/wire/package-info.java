/**
 * What messages, objects and subobjects are all made of: a bounded reader, opaque bytes, TLVs, and the list of ways
 * in which input can be malformed. It uses only the address types.
 */
package io.espalier.rsvp.codec.wire;
