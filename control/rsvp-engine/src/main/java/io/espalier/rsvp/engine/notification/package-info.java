/**
 * Notify and ResvConf (RFC 4875 §8): who asks for them, how a branch stands in for those who ask, and how it passes them
 * on. It is an extension of {@code tree}.
 */
package io.espalier.rsvp.engine.notification;
