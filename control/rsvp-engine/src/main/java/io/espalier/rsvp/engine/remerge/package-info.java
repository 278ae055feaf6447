/**
 * Branches of one tree that meet again (RFC 4875 §18): tells rerouting, cross-over and re-merge apart, applies the
 * configured policy, and repairs a re-merge that this router caused. It is an extension of {@code tree}.
 */
package io.espalier.rsvp.engine.remerge;
