/**
 * Fast reroute (RFC 4090, RFC 4875 §15): facility backup and one-to-one detours, at the point of local repair and at the
 * merge point. Both are extensions of {@code tree}. Bypasses are signalled through {@code ingress}, and their routes come
 * from the configuration or from the host.
 */
package io.espalier.rsvp.engine.reroute;
