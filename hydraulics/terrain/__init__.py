"""The ground between the cross sections: cutting sections from it, checking them against it, and drawing the flood."""
