/**
 * Required LSP attributes (RFC 5420 §5), and the one that RFC 4875 defines: LSP integrity, by which a tree stands or falls
 * as a whole. It is an extension of {@code tree}, and reports through {@code path}.
 */
package io.espalier.rsvp.engine.integrity;
