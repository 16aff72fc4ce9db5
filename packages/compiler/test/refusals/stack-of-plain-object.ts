Error.captureStackTrace({}); // refused: captureStackTrace
