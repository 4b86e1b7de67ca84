"""Hold cube-build to what one of Python's libraries reads from the images that it writes.

Usage: image_peers numpy|pillow|tifffile|nibabel|mrcfile|scipy|gudhi [--keep]
Prints the number of files that agreed, and with --keep leaves a copy of each.
"""

import sys

import agreement
import arrays
import pictures

(vars(arrays) | vars(pictures))[sys.argv[1]]()
print(agreement.agreed)
