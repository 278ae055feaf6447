/** Times tree computation on a large network, and on one ten times its size. It needs no router and no privilege. */
package io.espalier.benchmarks.computation;
