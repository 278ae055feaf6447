/**
 * RSVP-TE messages by their meaning: which objects each must hold, how they group, and how routes are compressed. It
 * uses only the codec, and holds no state.
 */
package io.espalier.rsvp.engine.message;
