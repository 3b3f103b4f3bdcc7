"""What is seen in any fit, whatever a paper prints for it: outliers, trends, doubtful options."""
