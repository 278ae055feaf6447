/**
 * The forwarding tables, flat and off the heap. One thread changes them while the workers read them without locks: a
 * change builds a new record, swaps one word, and frees the old record once no worker can still see it.
 */
package io.espalier.fastpath.table;
