/** The cost of a graft as a tree grows. It is kept with the tests because it runs in their simulator. */
package io.espalier.benchmarks.graft;
