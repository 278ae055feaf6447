/**
 * What the drafts before RFC 4875 offer and the RFC left out, one package for each. Nothing in them is made, and no
 * message passes through them, until {@code rsvp.drafts} is set.
 */
package io.espalier.rsvp.engine.drafts;
