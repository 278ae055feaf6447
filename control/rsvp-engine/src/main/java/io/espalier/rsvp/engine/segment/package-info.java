/**
 * Point-to-point LSPs that carry trees across routers which know nothing of them (RFC 4875 §16 and §17), by nesting (RFC 4206)
 * or by stitching (RFC 5150). Both ends are extensions of {@code tree}; the head signals its LSPs through {@code ingress}.
 */
package io.espalier.rsvp.engine.segment;
