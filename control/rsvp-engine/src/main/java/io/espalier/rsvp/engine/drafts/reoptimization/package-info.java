/**
 * Lets a router move its own subtree when the ingress permits it (draft-raggarwa-mpls-rsvp-te-p2mp-00 §16.3), on the
 * wire format of RFC 4875. It is an extension of {@code tree}.
 */
package io.espalier.rsvp.engine.drafts.reoptimization;
