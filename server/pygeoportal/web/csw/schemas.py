"""What CSW offers a choice of."""

from pygeoportal.web.markup import NAMESPACES

OUTPUT_SCHEMAS = [NAMESPACES[prefix] for prefix in ("csw", "csw30", "gmd", "atom")]
TYPE_NAMES = ["csw:Record", "csw30:Record", "gmd:MD_Metadata"]
FORMATS = ["application/xml", "text/xml", "application/json", "application/atom+xml"]
OPERATIONS = ["GetCapabilities", "DescribeRecord", "GetDomain", "GetRecords", "GetRecordById", "Transaction", "Harvest"]
