/** The names of the fast path's counters, and how they are kept as Agrona counters in the shared file. */
package io.espalier.shm.counter;
