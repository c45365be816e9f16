// GDAL's C functions, loaded on first use. Only for builds with CDCP_GDAL_LIBRARY.
#pragma once

#include <cpl_conv.h>
#include <cpl_http.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <optional>
#include <string>
#include <vector>

#include "support/shared_library.hpp"

namespace cdcp::gis {

struct Gdal : detail::SharedLibrary {
  Gdal() : SharedLibrary({CDCP_GDAL_LIBRARY}) {}

  CDCP_IMPORT(CPLGetLastErrorMsg);
  CDCP_IMPORT(CPLGetLastErrorType);
  CDCP_IMPORT(CPLErrorReset);
  CDCP_IMPORT(CPLPushErrorHandler);
  CDCP_IMPORT(CPLPopErrorHandler);
  CDCP_IMPORT(CPLQuietErrorHandler);
  CDCP_IMPORT(CPLGetThreadLocalConfigOption);
  CDCP_IMPORT(CPLSetThreadLocalConfigOption);
  CDCP_IMPORT(CPLHTTPPushFetchCallback);
  CDCP_IMPORT(CPLHTTPPopFetchCallback);
  CDCP_IMPORT(CSLDestroy);
  CDCP_IMPORT(VSICalloc);
  CDCP_IMPORT(VSIStrdup);
  CDCP_IMPORT(VSIFree);
  CDCP_IMPORT(VSIFileFromMemBuffer);
  CDCP_IMPORT(VSIFOpenL);
  CDCP_IMPORT(VSIFReadL);
  CDCP_IMPORT(VSIFCloseL);
  CDCP_IMPORT(VSIStatL);
  CDCP_IMPORT(VSIReadDirRecursive);
  CDCP_IMPORT(VSIRmdirRecursive);
  CDCP_IMPORT(GDALAllRegister);
  CDCP_IMPORT(GDALOpenEx);
  CDCP_IMPORT(GDALClose);
  CDCP_IMPORT(GDALDatasetGetLayerCount);
  CDCP_IMPORT(GDALDatasetGetLayer);
  CDCP_IMPORT(OGR_L_GetName);
  CDCP_IMPORT(OGR_L_GetNextFeature);
  CDCP_IMPORT(OGR_L_GetSpatialRef);
  CDCP_IMPORT(OGR_F_Destroy);
  CDCP_IMPORT(OGR_F_GetFieldCount);
  CDCP_IMPORT(OGR_F_GetFieldDefnRef);
  CDCP_IMPORT(OGR_F_GetFieldAsString);
  CDCP_IMPORT(OGR_F_GetGeomFieldCount);
  CDCP_IMPORT(OGR_F_GetGeomFieldRef);
  CDCP_IMPORT(OGR_Fld_GetNameRef);
  CDCP_IMPORT(OGR_G_DestroyGeometry);
  CDCP_IMPORT(OGR_G_GetGeometryType);
  CDCP_IMPORT(OGR_G_GetGeometryCount);
  CDCP_IMPORT(OGR_G_GetGeometryRef);
  CDCP_IMPORT(OGR_G_GetLinearGeometry);
  CDCP_IMPORT(OGR_G_GetPointCount);
  CDCP_IMPORT(OGR_G_GetSpatialReference);
  CDCP_IMPORT(OGR_G_GetX);
  CDCP_IMPORT(OGR_G_GetY);
  CDCP_IMPORT(OGR_G_HasCurveGeometry);
  CDCP_IMPORT(OGR_G_IsEmpty);
  CDCP_IMPORT(OGR_GT_Flatten);
  CDCP_IMPORT(OSRNewSpatialReference);
  CDCP_IMPORT(OSRRelease);
  CDCP_IMPORT(OSRSetFromUserInput);
  CDCP_IMPORT(OSRImportFromWkt);
  CDCP_IMPORT(OSRExportToWktEx);
  CDCP_IMPORT(OSRGetAuthorityName);
  CDCP_IMPORT(OSRGetAuthorityCode);
  CDCP_IMPORT(OSRIsGeographic);
  CDCP_IMPORT(OSRIsProjected);
  CDCP_IMPORT(OSRIsLocal);
  CDCP_IMPORT(OSRIsSame);
  CDCP_IMPORT(OSRGetLinearUnits);
  CDCP_IMPORT(OSREPSGTreatsAsLatLong);
  CDCP_IMPORT(OSREPSGTreatsAsNorthingEasting);
  CDCP_IMPORT(OSRSetAxisMappingStrategy);
  CDCP_IMPORT(OSRSetPROJEnableNetwork);
  CDCP_IMPORT(OCTNewCoordinateTransformation);
  CDCP_IMPORT(OCTDestroyCoordinateTransformation);
  CDCP_IMPORT(OCTTransformEx);
  CDCP_IMPORT(OGR_F_GetFID);
  CDCP_IMPORT(OGR_L_GetFIDColumn);
  CDCP_IMPORT(OGR_F_GetGeomFieldDefnRef);
  CDCP_IMPORT(OGR_GFld_GetNameRef);
  CDCP_IMPORT(OSRIsSameGeogCS);
  CDCP_IMPORT(OSRExportToProj4);
  CDCP_IMPORT(OCTNewCoordinateTransformationEx);
  CDCP_IMPORT(OCTNewCoordinateTransformationOptions);
  CDCP_IMPORT(OCTCoordinateTransformationOptionsSetBallparkAllowed);
  CDCP_IMPORT(OCTDestroyCoordinateTransformationOptions);
};

// Check complete() before any call.
const Gdal& gdal();

// While it lives, GDAL on this thread prints nothing, fetches no URL and follows no reference.
class Confinement {
 public:
  Confinement();
  Confinement(const Confinement&) = delete;
  ~Confinement();

 private:
  std::vector<std::optional<std::string>> old_settings_;
};

// A code such as "EPSG:2263", or else a definition in WKT. Empty for null or an undefined system.
std::string name_of(OGRSpatialReferenceH system);

}  // namespace cdcp::gis
