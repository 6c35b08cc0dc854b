"""What CSW offers a choice of."""

ELEMENT_SETS = ["brief", "summary", "full"]
TYPE_NAMES = ["csw:Record", "csw30:Record", "gmd:MD_Metadata"]
FORMATS = ["application/xml", "text/xml", "application/json", "application/atom+xml"]
OPERATIONS = ["GetCapabilities", "DescribeRecord", "GetDomain", "GetRecords", "GetRecordById", "Transaction", "Harvest"]
