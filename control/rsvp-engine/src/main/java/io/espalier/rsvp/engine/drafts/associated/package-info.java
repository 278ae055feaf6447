/**
 * The signalling of draft-yasukawa-mpls-rsvp-p2mp-04: on each link a tree is one ordinary point-to-point LSP, whose
 * SEROs say where others branch off and whose ASSOCIATION objects tie them together. It is a dialect for
 * {@code wholetree}.
 */
package io.espalier.rsvp.engine.drafts.associated;
