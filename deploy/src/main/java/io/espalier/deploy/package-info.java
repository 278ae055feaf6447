/** The entry point of the installed product. It joins the router's commands and the lab's, and nothing uses it. */
package io.espalier.deploy;
