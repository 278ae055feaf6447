/**
 * The PathTear that removes only the leaves it lists (draft-raggarwa-mpls-rsvp-te-p2mp-00 §9), on the wire format of
 * RFC 4875. It is an extension of {@code tree}.
 */
package io.espalier.rsvp.engine.drafts.leaftear;
