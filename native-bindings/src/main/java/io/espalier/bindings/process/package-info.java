/** What the JDK cannot do with the process itself. Uses only the C library. */
package io.espalier.bindings.process;
