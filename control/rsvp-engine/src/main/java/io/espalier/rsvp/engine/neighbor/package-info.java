/**
 * Soft state between this router and the next: what is sent and refreshed, what is heard and times out, and the pace at
 * which datagrams leave. It carries messages without reading them, and knows nothing of trees.
 */
package io.espalier.rsvp.engine.neighbor;
