"""PDFium is not safe in two threads at once, even on different documents. Hold this to use it."""

import threading

PDFIUM = threading.RLock()
