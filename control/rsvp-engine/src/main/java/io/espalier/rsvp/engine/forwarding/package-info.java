/** Labels, and the entries of the host's forwarding table with their acknowledgements. It knows nothing of trees. */
package io.espalier.rsvp.engine.forwarding;
