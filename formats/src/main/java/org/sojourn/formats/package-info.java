/**
 * Readers and writers of models, data and draws. Only {@link org.sojourn.formats.ModelFile} is
 * public API.
 */
@NullMarked
package org.sojourn.formats;

import org.jspecify.annotations.NullMarked;
