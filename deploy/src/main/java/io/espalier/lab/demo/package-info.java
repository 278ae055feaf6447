/** The demonstration: the example of RFC 4875 Appendix A, acted out in a lab and checked with its probes. */
package io.espalier.lab.demo;
