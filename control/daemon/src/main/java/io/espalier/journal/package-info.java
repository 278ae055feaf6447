/**
 * What the router keeps on disk, in Chronicle queues: configuration commits and events. Records carry a format version
 * and no class names. All disk work is on the journal's own thread, so a slow disk never holds up signalling.
 */
package io.espalier.journal;
