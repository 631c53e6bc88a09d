import "itself.sl".
