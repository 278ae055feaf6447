/** What the fast path tells control, as immutable values. It may use the command package. */
package io.espalier.shm.event;
